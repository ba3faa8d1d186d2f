# A sung note, announced before it sounds. It ends any note that is still sounding.

std_msgs/Header header        # stamp: the audio time at which the note was decided
builtin_interfaces/Time time  # when it should be heard
float64 duration              # s
uint8 pitch                   # MIDI note number; 60 is middle C
uint8 velocity                # 1 to 127
string phonemes               # one syllable in eVY1 symbols, such as "4 a"; "" if none
string[] upcoming             # the rest of the phrase's syllables; empty if unknown
