"""Each form as data. `forms.particulars` fills the blanks, and `forms.pdf.form_sheet` draws any of them."""

from forms.designs import abnormal, cautions, line_clear, signalling, station, works

_FAMILIES = line_clear, abnormal, works, cautions, station, signalling
DESIGNS = {kind: design for family in _FAMILIES for kind, design in family.DESIGNS.items()}
