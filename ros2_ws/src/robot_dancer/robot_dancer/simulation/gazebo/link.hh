// Gazebo's end of the socket to gazebo_relay. link.py describes what goes each way.
#pragma once

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstdlib>
#include <optional>
#include <vector>

#include "plan.hh"

namespace robot_dancer {

struct Order {
  double resets;  // how many the sender knew of
  double limit;   // the time up to which the simulation may run
  std::vector<Point> points;
};

class Link {
 public:
  Link() {
    if (const char *number = std::getenv("ROBOT_DANCER_SOCKET")) descriptor = std::atoi(number);
  }

  // There is none in a Gazebo that something else has started.
  bool Exists() const { return descriptor >= 0; }
  bool IsLost() const { return lost; }

  // Wait so long for the next order.
  std::optional<Order> Receive(std::size_t joints, int milliseconds) {
    pollfd news{descriptor, POLLIN, 0};
    double head[3];
    if (lost || poll(&news, 1, milliseconds) <= 0 || !Read(head, 3)) return std::nullopt;
    Order order{head[0], head[1], {}};
    order.points.resize(static_cast<std::size_t>(head[2]), {0, std::vector<double>(joints)});
    for (Point &point : order.points) {
      if (!Read(&point.time, 1) || !Read(point.angles.data(), joints)) return std::nullopt;
    }
    return order;
  }

  void Send(const std::vector<double> &values) {
    Transfer(reinterpret_cast<const char *>(values.data()), values.size(),
             [this](const char *at, std::size_t size) {
               return send(descriptor, at, size, MSG_NOSIGNAL);
             });
  }

 private:
  bool Read(double *values, std::size_t count) {
    return Transfer(reinterpret_cast<char *>(values), count, [this](char *at, std::size_t size) {
      return recv(descriptor, at, size, 0);
    });
  }

  template <typename Byte, typename Call>
  bool Transfer(Byte *at, std::size_t count, Call call) {
    for (Byte *end = at + count * sizeof(double); at < end && !lost;) {
      const auto moved = call(at, end - at);
      if (moved > 0) at += moved;
      lost = moved == 0 || (moved < 0 && errno != EINTR);
    }
    return !lost;
  }

  int descriptor = -1;
  bool lost = false;
};

}  // namespace robot_dancer
