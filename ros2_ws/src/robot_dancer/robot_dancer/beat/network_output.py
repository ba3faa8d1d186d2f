"""What the beat network gives for each frame. Training uses this same layout."""

import numpy as np

TEMPOS = np.geomspace(55, 215, 36).astype(np.float32)
PHASES = 16
"""Steps from one beat to the next; step 0 is centred on the beat."""
BAR_CLASSES = 7
"""The four beats of a bar of four, then the three of a bar of three."""

BEAT, DOWNBEAT, MUSIC = range(3)
PHASE = slice(3, 3 + PHASES)
TEMPO = slice(PHASE.stop, PHASE.stop + len(TEMPOS))
BAR = slice(TEMPO.stop, TEMPO.stop + BAR_CLASSES)
OUTPUTS = BAR.stop
