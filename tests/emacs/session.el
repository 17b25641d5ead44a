;;; session.el --- Presses each key of asir-mode, and checks what asir answers  -*- lexical-binding: t -*-

;; Some versions of the mode start asir through OpenXM's wrapper, which sets variables and runs its arguments.
(with-temp-file "openxm" (insert "#!/bin/sh\nexec \"$@\"\n"))
(set-file-modes "openxm" #o755)
(setenv "PATH" (mapconcat #'identity (list (getenv "ASIR_FOLDER") (expand-file-name ".") (getenv "PATH")) ":"))

(with-temp-file "work.rr"
  (insert "def spin(X) {\n\tprint(\"spinning\");\n\twhile (1);\n}\n"
          "def halt(X) {\n\tdebug;\n\treturn X;\n}\n"
          "Kept=617$\nprint(\"loaded\")$\nend$\n"))
(defvar source (find-file "work.rr"))
(asir-mode)

(defvar seen 1 "How far the buffer of asir has been read.")

(defun screen ()
  (with-current-buffer asir-cmd-buffer-name (buffer-substring-no-properties (point-min) (point-max))))

(defun await (pattern)
  "Waits until PATTERN appears after what has been seen."
  (let ((deadline (+ (float-time) 60)))
    (while (not (string-match pattern (screen) seen))
      (when (> (float-time) deadline)
        (error "No %S in:\n%s" pattern (screen)))
      (accept-process-output nil 0.05))
    (setq seen (match-end 0))))

(defun press (keys &optional region)
  "Runs the command of KEYS in the source, with the text REGION added and selected."
  (with-current-buffer source
    (when region
      (goto-char (point-max))
      (set-mark (point))
      (insert region))
    (call-interactively (key-binding (kbd keys)))))

(defun answers (input pattern)
  "Pastes INPUT, and waits for PATTERN and the next prompt."
  (press "C-c p" input)
  (await (concat pattern "\n\\(\\[[0-9]+\\]\\|(debug)\\) ")))

(defun abort-and-go-on ()
  (press "C-c a")
  (sleep-for 0.5)
  (answers "2*Kept;" "1234"))

(press "C-c s")
(await "\\[0\\] ")
(press "C-c l")
(await "loaded\n\\[[0-9]+\\] ")
(press "C-c r" "print(Kept+1)$")
(await "618\n\\[[0-9]+\\] ")
(answers "def g(X) {\n\treturn X+2;\n}\ng(Kept);" "619")

;; The abort keys: in a computation, at the prompt, in an unfinished statement, and in the debugger.
(press "C-c p" "spin(1);")
(await "spinning\n")
(abort-and-go-on)
(abort-and-go-on)
(press "C-c p" "def unfinished(X) {")
(sleep-for 0.5)
(abort-and-go-on)
(answers "halt(5);" "stopped in halt at line 6 in file \".*work.rr\"\n6 .*")
(answers "print X" "X = 5")
(abort-and-go-on)

(when (string-match-p "syntax error\\|\e" (screen))
  (error "A syntax error or an escape code in:\n%s" (screen)))
(princ (screen))
(set-process-query-on-exit-flag (get-buffer-process asir-cmd-buffer-name) nil)
(press "C-c t")
(when (get-buffer asir-cmd-buffer-name)
  (error "The session has not ended"))
