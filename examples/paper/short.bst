TEMPLATES:
article = <au>, \enquote{<title>,} \emph{<journal>} \textbf{<volume>}[, <pages>] (<year>).
book = [<au>|<ed>|], \emph{<title>}[, <edition.ordinal()> ed.] (<publisher>, <year>).
