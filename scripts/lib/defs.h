/* Names for the codes of type(), ntype() and vtype(), and the customary short forms. */

/* type() */
#define O_VOID -1
#define O_ZERO 0
#define O_NUM 1
#define O_POLY 2
#define O_RAT 3
#define O_LIST 4
#define O_VECT 5
#define O_MAT 6
#define O_STR 7
#define O_STRUCT 8
#define O_DPOLY 9
#define O_USINT 10
#define O_ERR 11
#define O_GF2MAT 12
#define O_MATHCAP 13
#define O_F 14
#define O_GFMMAT 15
#define O_BYTEARRAY 16
#define O_QUOTE 17
#define O_OPTLIST 18
#define O_SYMBOL 19
#define O_RANGE 20
#define O_TB 21
#define O_DPV 22
#define O_QUOTEARG 23
#define O_IMAT 24
#define O_NBP 25
#define O_DPM 26

/* The spellings of older scripts. Each yields to a variable or a macro of the same name. */
#pragma fallback VOID -1
#pragma fallback ZERO 0
#pragma fallback NUM 1
#pragma fallback POLY 2
#pragma fallback RAT 3
#pragma fallback LIST 4
#pragma fallback VECT 5
#pragma fallback MAT 6
#pragma fallback STR 7
#pragma fallback STRUCT 8
#pragma fallback DPOLY 9

/* ntype(): rational, double, algebraic, bigfloat, complex */
#define N_Q 0
#define N_R 1
#define N_A 2
#define N_B 3
#define N_C 4

/* vtype(): indeterminate, made by uc(), function form, function name */
#define V_IND 0
#define V_UC 1
#define V_PF 2
#define V_SR 3

/* Tests of type */
#define isvoid(value) (type(value) == O_VOID)
#define isnum(value) (type(value) == O_NUM)
#define ispoly(value) (type(value) == O_POLY)
#define israt(value) (type(value) == O_RAT)
#define islist(value) (type(value) == O_LIST)
#define isvect(value) (type(value) == O_VECT)
#define ismat(value) (type(value) == O_MAT)
#define isstr(value) (type(value) == O_STR)
#define isstruct(value) (type(value) == O_STRUCT)
#define isdpoly(value) (type(value) == O_DPOLY)
#define isusint(value) (type(value) == O_USINT)
#define iserr(value) (type(value) == O_ERR)
#define isgf2mat(value) (type(value) == O_GF2MAT)
#define ismathcap(value) (type(value) == O_MATHCAP)
#define isf(value) (type(value) == O_F)
#define isgfmmat(value) (type(value) == O_GFMMAT)
#define isbytearray(value) (type(value) == O_BYTEARRAY)
#define isquote(value) (type(value) == O_QUOTE)
#define isoptlist(value) (type(value) == O_OPTLIST)
#define issymbol(value) (type(value) == O_SYMBOL)
#define isrange(value) (type(value) == O_RANGE)
#define istb(value) (type(value) == O_TB)
#define isdpv(value) (type(value) == O_DPV)
#define isquotearg(value) (type(value) == O_QUOTEARG)
#define isimat(value) (type(value) == O_IMAT)
#define isnbp(value) (type(value) == O_NBP)
#define isdpm(value) (type(value) == O_DPM)
#define isnum_int(value) (!(value) || (isnum(value) && ntype(value) == N_Q && dn(value) == 1))

/* Items of a list */
#define FIRST(items) (car(items))
#define SECOND(items) FIRST(cdr(items))
#define THIRD(items) SECOND(cdr(items))
#define FOURTH(items) THIRD(cdr(items))
#define TT(pairs) FIRST(car(pairs))
#define TS(pairs) SECOND(car(pairs))

/* Degree, leading coefficient and leading term in the main variable */
#define DEG(poly) deg(poly, var(poly))
#define LCOEF(poly) coef(poly, DEG(poly))
#define LTERM(poly) LCOEF(poly) * var(poly)^DEG(poly)

#define MAX(left, right) ((left) > (right) ? (left) : (right))
#define MIN(left, right) ((left) > (right) ? (right) : (left))
