//! A rank other than 0: it passes bytes between rank 0 and its own child process.

use super::post::{Backoff, Letter, Post, Tag};
use crate::builtins::parallel::crew::Event;
use crate::builtins::parallel::process::{Process, Share, ready};

/// Serves rank 0 until its script has ended.
pub fn serve(post: &mut Post, share: Share) {
    let (mut worker, mut backoff, mut has_heard) = (None, Backoff::drowsy(), false);
    loop {
        let letters = post.take(|_| true);
        let pause = backoff.pause(has_heard || !letters.is_empty());
        for Letter { tag, bytes, .. } in letters {
            match tag {
                Tag::Quit => return,
                Tag::StartWorker => {
                    let report = |cause: &_| post.send(0, Tag::WorkerDied, format!("cannot start: {cause}").as_bytes());
                    worker = Process::worker(share).inspect_err(report).ok();
                }
                Tag::Worker => worker.iter_mut().for_each(|worker| worker.write(&bytes)),
                Tag::StopWorker | Tag::WorkerDied => {
                    worker = None;
                    post.send(0, tag, &[]);
                }
            }
        }
        has_heard = ready(worker.iter().map(|worker| &worker.socket), pause).contains(&true);
        match worker.as_mut().filter(|_| has_heard).map(Process::read) {
            Some(Event::Bytes(bytes)) => post.send(0, Tag::Worker, &bytes),
            Some(Event::Died(how)) => {
                worker = None;
                post.send(0, Tag::WorkerDied, how.as_bytes());
            }
            None => {}
        }
    }
}
