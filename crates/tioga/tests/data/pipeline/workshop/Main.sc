(script# 0)
(include sci.sh)
(use System)

(public
	workshop 0
	Report 1
)

(local
	gOut
	gScore
	gVisits
	gSpare
)

(procedure (Report value &tmp [line 10])
	(Format @line {%d\n} value)
	(FileIO fiWRITE_STRING gOut @line)
)

(class Game of Object
	(properties)

	(method (play)
		(= gOut (FileIO fiOPEN {out.txt} fCREATE))
		((ScriptID 20) doit:)
		(FileIO fiCLOSE gOut)
	)

	(method (newRoom number)
		(return (ScriptID number))
	)
)

(instance workshop of Game
	(properties
		name {sci-fanmade}
	)
)
