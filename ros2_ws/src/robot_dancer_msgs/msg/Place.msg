# The place in a rehearsed song. One is sent every 0.16 s, and holds until the next.

std_msgs/Header header  # stamp: an audio time; no later sound was used
string song             # the routine's name; empty while no rehearsed song is heard
float64 position        # s into the song at the stamp, as it was rehearsed; negative before it starts
float64 speed 1.0       # how many times as fast as it was rehearsed it is played
float64 transposition   # semitones by which it sounds higher
uint32 bar              # as the routine numbers it
string section          # as the routine names it
bool settled            # false while the passage could still be another that sounds the same
bool played             # true if we play the song ourselves, and false if it was recognised
