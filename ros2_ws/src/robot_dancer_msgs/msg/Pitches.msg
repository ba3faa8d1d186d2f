# Which pitches sound in a run of audio frames. A key is a semitone on the music's own tuning.

std_msgs/Header header  # stamp: the time that the first frame describes
float64 frame_period    # s from one frame to the next
float64 delay           # s of sound past a frame's time that may be read before it is sent
uint8 lowest_key        # MIDI note number of the first column below; 21 is the piano's lowest A

float32[] tuning        # one for each frame: cents above A 440; 0 until music has been heard

# Row by row, with a row for each frame.
float32[] salience      # frames x 88: probability that the key is sounding
uint8[] sounding        # frames x 88: 1 for the keys that the note tracker holds to be on, else 0
float32[] bass          # frames x 40: probability that the key is the lowest; the rest is "no bass"
