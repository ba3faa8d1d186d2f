# The chord last heard, and the one expected next.
# A pitch class is 0 (C) to 11 (B), or NO_PITCH.
# A quality is a Harte shorthand ("maj", "min", "dim", "sus4"), NO_CHORD, or "" if unknown.

int8 NO_PITCH=-1
string NO_CHORD="N"

std_msgs/Header header             # stamp: the audio time at which the chord was decided
builtin_interfaces/Time start      # the stretch of sound that it describes
builtin_interfaces/Time end
int8 root -1                       # pitch class
string quality
int8 bass -1                       # pitch class
float32 confidence                 # 0 to 1; NaN if unknown

int8 key_tonic -1                  # pitch class
string key_mode                    # "major", "minor", or "" if unknown
float32 key_confidence             # 0 to 1; NaN if unknown

builtin_interfaces/Time next_time  # when the predicted chord starts; zero if none is predicted
int8 next_root -1                  # pitch class
string next_quality
int8 next_bass -1                  # pitch class
float32 next_confidence            # 0 to 1; NaN if unknown
