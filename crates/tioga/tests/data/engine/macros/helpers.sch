(macro (Twice value)
	(+ value value)
)

(macro (Square value &tmp t)
	(= t value)
	(* t t)
)

(macro (Swap a b &tmp t)
	(= t a)
	(= a b)
	(= b t)
)

(macro (Hypotenuse a b)
	(Sqrt (+ (Square a) (Square b)))
)
