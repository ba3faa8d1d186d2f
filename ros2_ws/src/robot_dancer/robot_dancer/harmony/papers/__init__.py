"""`--method vmf` (Ohkita et al. 2017) and `--method sumi` (Sumi et al. 2011)."""

__all__: list[str] = []
