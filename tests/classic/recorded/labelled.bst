% A small but complete style: labels, two sorts, cross-references and a loop over characters.
ENTRY {author journal pages publisher title year} {rank} {label}
INTEGERS {index total widest}
STRINGS {rest text longest}
MACRO {annals} {"Annales de la Soci{\'e}t{\'e} scientifique"}

FUNCTION {not} { { #0 } { #1 } if$ }
FUNCTION {or.nothing} { duplicate$ missing$ { pop$ "" } 'skip$ if$ }
FUNCTION {sentence} { duplicate$ empty$ 'pop$ { add.period$ " " * write$ } if$ }

FUNCTION {names}
{ author or.nothing num.names$ 'total :=
  "" #1 'index :=
  { index total > not }
  { index #1 > { index total = { " and " } { ", " } if$ * } 'skip$ if$
    author index "{f.~}{vv~}{ll}{, jj}" format.name$ *
    index #1 + 'index :=
  }
  while$
}

FUNCTION {dashed}
{ 'rest := "" 'text :=
  { rest empty$ not }
  { rest #1 #1 substring$ duplicate$ "-" =
      { text #-1 #1 substring$ "-" = { pop$ "" } { duplicate$ * } if$ }
      'skip$
    if$
    text swap$ * 'text :=
    rest #2 global.max$ substring$ 'rest :=
  }
  while$
  text
}

FUNCTION {opening}
{ newline$ "\bibitem[" label * "]{" * cite$ * "} % " * type$ * " " * rank int.to.str$ * write$
  newline$
  names sentence
  title or.nothing "t" change.case$ sentence
}

FUNCTION {article} { opening journal ", " * pages dashed * sentence year sentence newline$ }
FUNCTION {book} { opening publisher sentence year sentence newline$ }
FUNCTION {incollection}
{ opening
  crossref missing$ { publisher } { "In \cite{" crossref * "}" * } if$ sentence
  newline$
}
FUNCTION {default.type} { opening quote$ #63 int.to.chr$ * quote$ * write$ newline$ }

READ

FUNCTION {make.label}
{ author empty$ { cite$ } { author #1 "{ll}" format.name$ } if$
  #3 text.prefix$ year or.nothing #-1 #2 substring$ * 'label :=
  label width$ widest > { label width$ 'widest := label 'longest := } 'skip$ if$
  year or.nothing 'sort.key$ :=
}
ITERATE {make.label}
SORT

FUNCTION {rank.by.age}
{ index #1 + duplicate$ 'index := 'rank :=
  label purify$ "u" change.case$ 'sort.key$ :=
}
REVERSE {rank.by.age}
SORT

FUNCTION {begin} { preamble$ write$ newline$ "\begin{thebibliography}{" longest * "}" * write$ }
FUNCTION {end} { newline$ "\end{thebibliography}" write$ newline$ }
EXECUTE {begin}
ITERATE {call.type$}
EXECUTE {end}
