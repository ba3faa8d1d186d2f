/* A stand-in for Microsoft's body tracker. It "finds" the bodies that a test has written into the
 * depth image: a count, then for each body an id and 32 joints of x, y, z (mm) and confidence,
 * all as int16. It reads them through the real libk4a, so the handles must be real. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void *k4a_capture_get_depth_image(void *capture);
int16_t *k4a_image_get_buffer(void *image);
uint64_t k4a_image_get_device_timestamp_usec(void *image);
void k4a_image_release(void *image);

enum { JOINTS = 32, BODY_WORDS = 1 + 4 * JOINTS, DEPTH_WIDTH_AT = 116, FAILED = 1, TIMED_OUT = 2, CPU = 1, TENSORRT = 3 };
#ifdef SDK_1_0 /* This fits in registers, so a caller with the later layout makes it crash. */
typedef struct { int orientation, mode; int32_t gpu; } configuration;
#else
typedef struct { int orientation, mode; int32_t gpu; const char *model; } configuration;
#endif
typedef struct { float position[3], orientation[4]; int confidence; } joint;
typedef struct { void *image; int mode; } tracker;

int k4abt_tracker_create(const char *calibration, configuration config, tracker **out) {
  int width;
  memcpy(&width, calibration + DEPTH_WIDTH_AT, sizeof width);
  if (width != 320 || config.mode == TENSORRT) return FAILED;
#ifndef SDK_1_0
  if (config.model) return FAILED;
#endif
  *out = calloc(1, sizeof(tracker));
  (*out)->mode = config.mode;
  return 0;
}

int k4abt_tracker_enqueue_capture(tracker *self, void *capture, int32_t timeout) {
  if (self->image) return TIMED_OUT;
  self->image = k4a_capture_get_depth_image(capture);
  return self->image ? 0 : FAILED;
}

int k4abt_tracker_pop_result(tracker *self, void **frame, int32_t timeout) {
  if (self->mode == CPU) usleep(100000); /* slower than the camera */
  *frame = self->image;
  self->image = NULL;
  return *frame ? 0 : TIMED_OUT;
}

void k4abt_tracker_shutdown(tracker *self) {}
void k4abt_tracker_destroy(tracker *self) { free(self); }
void k4abt_frame_release(void *frame) { k4a_image_release(frame); }
uint32_t k4abt_frame_get_num_bodies(void *frame) { return k4a_image_get_buffer(frame)[0]; }

uint32_t k4abt_frame_get_body_id(void *frame, uint32_t body) {
  return k4a_image_get_buffer(frame)[1 + body * BODY_WORDS];
}

uint64_t k4abt_frame_get_device_timestamp_usec(void *frame) {
  return k4a_image_get_device_timestamp_usec(frame);
}

int k4abt_frame_get_body_skeleton(void *frame, uint32_t body, joint *out) {
  const int16_t *in = k4a_image_get_buffer(frame) + 2 + body * BODY_WORDS;
  for (int index = 0; index < JOINTS; index++, in += 4)
    out[index] = (joint){{in[0], in[1], in[2]}, {1, 0, 0, 0}, in[3]};
  return 0;
}
