# A beat, announced before it falls. An earlier announced beat may still be to come.

uint8 UNKNOWN=0

std_msgs/Header header        # stamp: the audio time at which the beat was decided
builtin_interfaces/Time time  # when it falls
uint64 count                  # beats announced before this one
float64 period                # s to the next beat
uint8 bar_position            # 1 is the downbeat; or UNKNOWN
uint8 beats_per_bar           # or UNKNOWN
float32 confidence            # 0 to 1; NaN if unknown
float32 level                 # of the recent sound, in dB relative to full scale; NaN if unknown
