(define WATTS 40)
