(define HALL 110)
