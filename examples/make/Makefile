LATEX = pdflatex -interaction=nonstopmode -halt-on-error

# LaTeX lists the citations, Bibulous writes the references, and two more runs resolve them.
paper.pdf: paper.tex refs.bib
	$(LATEX) paper
	bibulous paper
	$(LATEX) paper
	$(LATEX) paper

clean:
	rm -f paper.aux paper.bbl paper.blg paper.log paper.pdf

.PHONY: clean
.DELETE_ON_ERROR:
