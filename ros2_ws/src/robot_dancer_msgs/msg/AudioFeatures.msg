# What a run of audio frames says about the beat. An array that the method does not give is empty.

std_msgs/Header header      # stamp: the centre of the first frame
float64 frame_period        # s from one frame to the next
float64 delay               # s of sound past a frame's centre that may be read before it is sent

# One value for each frame.
float32[] level             # dB relative to full scale
float32[] onset             # onset likelihood, 0 or more (Ohkita et al. 2017, equation 1)
float32[] beat              # probability that a beat falls in the frame
float32[] downbeat          # probability that a bar starts in the frame
float32[] music             # probability that the sound is music

float32[] tempos            # BPM, rising
float32[] tempo_likelihood  # frames x tempos, row by row; only ratios within a row matter

# Probabilities, row by row, with a row for each frame.
float32[] phase             # over even steps from one beat to the next; the first is the beat
float32[] bar               # over beats 1 to 4 of a bar of four, then 1 to 3 of a bar of three
