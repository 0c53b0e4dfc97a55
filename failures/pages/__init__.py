"""The pages of the failure register, for the SE/JE, the maintainer, the Station Master and those who only read."""
