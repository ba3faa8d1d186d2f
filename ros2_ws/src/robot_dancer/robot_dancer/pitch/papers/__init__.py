"""`--method nmf` (Vincent et al. 2010), `lha` and `oc-lha` (Sakaue et al. 2012 and 2013)."""

__all__: list[str] = []
