/* A USB webcam behind V4L2's ioctls, for LD_PRELOAD. The device is a plain file named video0,
 * whose bytes are the mapped buffers. It shows the YUYV pictures of video0.yuyv in a loop.
 *
 * As uvcvideo does, it offers one mode whatever is asked, queues pictures for a slow reader, stamps
 * them on the monotonic clock before they cross the cable, opens while busy but refuses a format
 * (if video0.busy exists), and fails with ENODEV once it is unplugged (deleted). */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 640, HEIGHT = 480, BYTES = WIDTH * HEIGHT * 2, BUFFERS = 32 };
static const double TRANSFER = 0.03;
static unsigned queue[BUFFERS], head, tail, rate = 30;
static long tick;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

static int fail(int cause) { return errno = cause, -1; }

static int dequeue(int fd, char *path, struct v4l2_buffer *buffer) {
    static char picture[BYTES];
    if (head == tail) return fail(EINVAL);
    if (++tick < now() * rate - BUFFERS) tick = now() * rate - BUFFERS;
    double taken = (double)tick / rate, wait = taken + TRANSFER - now();
    if (wait > 0) usleep(wait * 1e6);
    int scene = open(strcat(path, ".yuyv"), O_RDONLY);
    long count = lseek(scene, 0, SEEK_END) / BYTES, got = pread(scene, picture, BYTES, tick % count * BYTES);
    close(scene);
    buffer->index = queue[head++ % BUFFERS];
    buffer->bytesused = pwrite(fd, picture, got, (long)buffer->index * BYTES);
    buffer->flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
    buffer->timestamp = (struct timeval){taken, (taken - (long)taken) * 1e6};
    return 0;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *data = va_arg(arguments, void *);
    va_end(arguments);
    char link[64], path[4200] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    if (_IOC_TYPE(request) != 'V' || readlink(link, path, 4096) < 0 || !strstr(path, "/video0"))
        return syscall(SYS_ioctl, fd, request, data);
    if (strstr(path, " (deleted)")) return fail(ENODEV);
    struct v4l2_buffer *buffer = data;
    struct v4l2_fract *period = &((struct v4l2_streamparm *)data)->parm.capture.timeperframe;
    switch ((unsigned)request) {
    case VIDIOC_QUERYCAP:
        *(struct v4l2_capability *)data = (struct v4l2_capability){
            .card = "Stand-in", .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING};
        return 0;
    case VIDIOC_G_INPUT: return *(int *)data = 0;
    case VIDIOC_S_INPUT: case VIDIOC_ENUMINPUT: case VIDIOC_STREAMOFF: return 0;
    case VIDIOC_S_FMT:
        if (!access(strcat(path, ".busy"), F_OK)) return fail(EBUSY);
        /* fall through */
    case VIDIOC_G_FMT:
        ((struct v4l2_format *)data)->fmt.pix = (struct v4l2_pix_format){
            WIDTH, HEIGHT, V4L2_PIX_FMT_YUYV, V4L2_FIELD_NONE, WIDTH * 2, BYTES};
        return 0;
    case VIDIOC_S_PARM:
        rate = period->denominator / period->numerator;
        if (rate > 30) rate = 30;
        /* fall through */
    case VIDIOC_G_PARM:
        ((struct v4l2_streamparm *)data)->parm.capture.capability = V4L2_CAP_TIMEPERFRAME;
        *period = (struct v4l2_fract){1, rate};
        return 0;
    case VIDIOC_REQBUFS:
        head = tail = 0;
        ((struct v4l2_requestbuffers *)data)->count = BUFFERS;
        return ftruncate(fd, (long)BUFFERS * BYTES);
    case VIDIOC_QUERYBUF:
        buffer->length = BYTES;
        buffer->m.offset = buffer->index * BYTES;
        return 0;
    case VIDIOC_QBUF: queue[tail++ % BUFFERS] = buffer->index; return 0;
    case VIDIOC_STREAMON: tick = now() * rate; return 0;
    case VIDIOC_DQBUF: return dequeue(fd, path, buffer);
    }
    return fail(ENOTTY);
}
