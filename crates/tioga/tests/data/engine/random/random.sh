; Constants that the random programs name.
(define ALL_BITS -1)
(define LOWEST $8000)
(define WRAPPED (* 300 300))
(enum 127 LAST_SHORT FIRST_LONG)
