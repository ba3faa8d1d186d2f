# One person's joints at one instant. Any tracker may publish this, with any set of joints.

uint32 UNKNOWN_BODY=0

std_msgs/Header header           # stamp: when the image was captured
uint32 body_id                   # the same while one person stays in view
string[] joint_names
geometry_msgs/Point[] positions  # m, x forward, y left, z up (REP 103); NaN if unseen
float32[] confidences            # 0 (unseen) to 1, one for each joint; empty if unknown
