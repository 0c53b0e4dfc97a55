"""Each form as data. `forms.particulars` fills the blanks, and `forms.pdf.form_sheet` draws any of them."""

from forms.designs import abnormal, cautions, line_clear, signalling, works

DESIGNS = line_clear.DESIGNS | abnormal.DESIGNS | works.DESIGNS | cautions.DESIGNS | signalling.DESIGNS
