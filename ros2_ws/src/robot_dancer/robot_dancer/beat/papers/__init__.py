"""`--method paper`: the audio-visual beat tracker of Ohkita et al. 2017."""

__all__: list[str] = []
