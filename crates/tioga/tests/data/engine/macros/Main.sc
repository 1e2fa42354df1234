;;; Sierra Script 1.0 - (do not remove this comment)
; Stands in for script 0. Each Say writes one "name value" line to out.txt.
(script# 0)
(include sci.sh)
(include helpers.sch)
(use System)

(public
	probe 0
)

(local
	out
	counter
	macro = 11
)

(macro (Never value)
	7
)

(macro (Unless test action)
	(if (not test) action)
)

(macro (SumTo last &tmp i total)
	(for ((= i 1) (= total 0)) (<= i last) ((++ i))
		(+= total i)
	)
	total
)

(macro (Digits value &tmp [text 4])
	(StrLen (Format @text {%d} value))
)

(macro (Require test)
	(if (not test) (return -1))
)

(macro (Raise object)
	(object level: (+ (object level?) 1))
)

(macro (Second array)
	[array 1]
)

(macro (Kilo)
	1000
)

(procedure (Next)
	(return (++ counter))
)

(procedure (Checked value)
	(Require (> value 0))
	(return (* value 10))
)

(procedure (Triangle n)
	(return (if n (+ (Square (Triangle (- n 1))) 1) else 0))
)

(procedure (Say label value &tmp [line 40])
	(Format @line {%s %d\n} label value)
	(FileIO fiWRITE_STRING out @line)
)

(class Probe of Object
	(properties
		level 3
	)
)

(instance probe of Probe
	(properties
		name {sci-fanmade}
	)

	(method (play &tmp i t b [cells 2])
		(= out (FileIO fiOPEN {out.txt} fCREATE))

		(Say {argument-is-one-expression} (* 2 (Twice (+ 1 2))))
		(Say {argument-runs-at-each-mention} (Twice (Next)))
		(Say {temporary-runs-it-once} (Square (Next)))
		(Never (Next))
		(Unless TRUE (Next))
		(Say {unmentioned-argument-never-runs} counter)
		(Say {no-parameters} (Kilo))

		(= t 1)
		(= b 2)
		(Swap b t)
		(Say {names-do-not-collide} (+ (* t 10) b))
		(= [cells 0] 5)
		(= [cells 1] 6)
		(Swap [cells 0] [cells 1])
		(Say {assigns-to-elements} (+ (* [cells 0] 10) [cells 1]))
		(Say {array-as-argument} (Second cells))
		(Swap level t)
		(Say {assigns-to-a-property} level)
		(Raise self)
		(Say {sends-to-an-argument} level)

		(Say {macro-in-a-macro} (Hypotenuse 3 4))
		(Say {macro-in-its-own-argument} (SumTo (SumTo 3)))
		(for ((= i 0) (= t 0)) (< i 4) ((++ i))
			(+= t (SumTo i))
		)
		(Say {loop-in-a-loop} t)
		(Say {temporary-array} (Digits -1234))
		(Say {temporaries-in-recursion} (Triangle 4))
		(Say {return-leaves-the-caller} (+ (Checked 0) (Checked 3)))
		(for ((= i 0)) TRUE ((++ i))
			(Unless (< i 5) (break))
		)
		(Say {break-as-argument} i)
		(Say {macro-is-an-ordinary-name} macro)

		(FileIO fiCLOSE out)
	)
)
