# A block of sound. Blocks of one stream follow each other without a gap.

std_msgs/Header header  # stamp: when the first sample was captured
uint32 sample_rate      # Hz
uint8 channels
float32[] samples       # interleaved; full scale is -1 to 1
