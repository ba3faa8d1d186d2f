# What the dancer's motion says about the beat. An array that the method does not give is empty.

std_msgs/Header header      # stamp: that of the newest skeleton used
uint32 body_id              # as in Skeleton

float32[] tempos            # BPM, rising
float32[] tempo_likelihood  # one for each tempo, 0 to 1; all 0 if nothing moves

float64 frame_period        # s from one row of motion to the next
float64 delay               # s by which the last row of motion precedes the stamp
float32[] reliability       # one for each joint: 0 (unseen or still) to 1
float32[] motion            # frames x joints x cues, row by row; NaN if unseen
string[] cues               # the name of each cue
