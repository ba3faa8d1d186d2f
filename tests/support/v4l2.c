/* USB webcams behind V4L2's ioctls, for LD_PRELOAD. The folder $WEBCAMS takes the place of /dev for
 * listing, and for /dev/video*. A node is a plain file there, such as video0, whose bytes are the
 * mapped buffers. It shows the YUYV pictures of video0.yuyv in a loop.
 *
 * As uvcvideo does, it offers one mode whatever is asked, queues pictures for a slow reader, stamps
 * them on the monotonic clock before they cross the cable, opens while busy but refuses a format
 * (if video0.busy exists), and fails with ENODEV once it is unplugged (deleted). Each odd number is
 * a metadata node. A node may not be opened if video0.forbidden exists.
 *
 * If the file `polls` or `blocks` exists, an unplug is as silent as under AVFoundation. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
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

static int exists(const char *start, const char *end) {
    char path[4300];
    snprintf(path, sizeof path, "%s%s", start, end);
    return !access(path, F_OK);
}

DIR *opendir(const char *path) {
    DIR *(*real)(const char *) = dlsym(RTLD_NEXT, "opendir");
    return real(strcmp(path, "/dev") ? path : getenv("WEBCAMS"));
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    int mode = va_arg(arguments, int);
    va_end(arguments);
    char node[4200];
    if (!strncmp(path, "/dev/video", 10)) {
        snprintf(node, sizeof node, "%s%s", getenv("WEBCAMS"), path + 4);
        if (exists(path = node, ".forbidden")) return fail(EACCES);
    }
    return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}
int open64(const char *, int, ...) __attribute__((alias("open")));

static int describe(struct v4l2_capability *answer, int number) {
    unsigned device = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_META_CAPTURE | V4L2_CAP_DEVICE_CAPS;
    unsigned node = number % 2 ? V4L2_CAP_META_CAPTURE : V4L2_CAP_VIDEO_CAPTURE;
    *answer = (struct v4l2_capability){
        .capabilities = device | V4L2_CAP_STREAMING, .device_caps = node | V4L2_CAP_STREAMING};
    snprintf((char *)answer->card, sizeof answer->card, "Stand-in C%d", 920 + number / 2);
    return 0;
}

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
    if (_IOC_TYPE(request) != 'V' || readlink(link, path, 4096) < 0 || !strstr(path, "/video"))
        return syscall(SYS_ioctl, fd, request, data);
    if (strstr(path, " (deleted)")) {
        if ((unsigned)request != VIDIOC_DQBUF) return fail(ENODEV);
        while (exists(getenv("WEBCAMS"), "/blocks")) sleep(1000);
        return fail(exists(getenv("WEBCAMS"), "/polls") ? EAGAIN : ENODEV);
    }
    int number = atoi(strrchr(path, '/') + strlen("/video"));
    if ((unsigned)request == VIDIOC_QUERYCAP) return describe(data, number);
    if (number % 2) return fail(ENOTTY);
    struct v4l2_buffer *buffer = data;
    struct v4l2_fract *period = &((struct v4l2_streamparm *)data)->parm.capture.timeperframe;
    switch ((unsigned)request) {
    case VIDIOC_G_INPUT: return *(int *)data = 0;
    case VIDIOC_S_INPUT: case VIDIOC_ENUMINPUT: case VIDIOC_STREAMOFF: return 0;
    case VIDIOC_S_FMT:
        if (exists(path, ".busy")) return fail(EBUSY);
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
