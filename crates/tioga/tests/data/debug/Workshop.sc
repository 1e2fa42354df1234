; A whole game with one of each thing that a debugger has to show.
(script# 0)
(include sci.sh)
(use System)

(public
	workshop 0
)

(local
	total
	[primes 4] = [2 3 5 7]
)

(macro (Add amount)
	(+= total amount)
)

(macro (Count limit &tmp i)
	(for ((= i 0)) (< i limit) ((++ i))
		(Add 1)
	)
)

(class Bag of Object
	(properties
		elements 0
	)

	(method (eachElementDo))
)

(procedure (Factorial n)
	(if (<= n 1)
		(return 1)
	)
	(return (* n (Factorial (- n 1))))
)

(procedure (Dive n)
	(return (if n (+ 1 (Dive (- n 1))) else 0))
)

(procedure (Extra first second)
	(return argc)
)

(procedure (Pointers &tmp later [buffer 10] word address block bits bag copy list)
	(StrCpy @buffer {tide})
	(= word {harbour})
	(= address @buffer)
	(= bag (Bag new:))
	(= copy (workshop new:))
	(bag elements: (= list (NewList)))
	(AddToEnd list (NewNode workshop workshop))
	(AddToEnd list (NewNode 9 9))
	(= block (Memory memALLOC_CRIT 10))
	(= bits (Load rsMEMORY 10))
	(Memory memFREE block)
	(UnLoad rsMEMORY bits)
	(= later [primes 2])
	(return later)
)

(instance workshop of Object
	(properties
		name {sci-fanmade}
	)

	(method (play &tmp i)
		(Add 100)
		(Count 500)
		(Add (Factorial 4))
		(Extra 1)
		(Extra 1 2 3)
		(for ((= i 0)) (< i 2) ((++ i))
			(Add i)
		)
		(if total (Add 5) (Add 6))
		(Add
			(Pointers)
		)
		(self init: doit:)
		(= i (Dive 1100))
		(return total)
	)

	(method (init)
		(Add 7)
	)

	(method (doit)
		(Add 8)
	)
)
