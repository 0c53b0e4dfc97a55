"""Each form as data. `forms.particulars` fills the blanks, and `forms.pdf.form_sheet` draws any of them."""

from forms.designs import abnormal, line_clear, signalling

DESIGNS = line_clear.DESIGNS | abnormal.DESIGNS | signalling.DESIGNS
