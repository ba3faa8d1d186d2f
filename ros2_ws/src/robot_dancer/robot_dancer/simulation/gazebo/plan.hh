// Where the joints should be, over time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <vector>

namespace robot_dancer {

struct Point {
  double time;                 // seconds
  std::vector<double> angles;  // radians
};

class Plan {
 public:
  // Forget everything, and stay in one pose.
  void Hold(Point point) { points = {std::move(point)}; }

  // Replace the plan from the first new time on. What lies before `now` is too late to change.
  void Splice(std::vector<Point> added, double now) {
    if (added.empty()) return;
    Point present{now, At(now)};
    const double from = std::max(added.front().time, now);
    while (!points.empty() && points.back().time >= from) points.pop_back();
    if (points.empty() || points.back().time < now) points.push_back(std::move(present));
    if (added.back().time <= now) added.back().time = now + kSoon;
    for (Point &point : added) {
      if (point.time > points.back().time) points.push_back(std::move(point));
    }
  }

  void ForgetBefore(double time) {
    while (points.size() > 1 && points[1].time <= time) points.pop_front();
  }

  // Linear between the points, and still beyond both ends.
  std::vector<double> At(double time) const {
    const auto next = std::partition_point(
        points.begin(), points.end(), [time](const Point &point) { return point.time <= time; });
    if (next == points.begin()) return next->angles;
    const Point &last = *(next - 1);
    std::vector<double> angles = last.angles;
    if (next == points.end()) return angles;
    const double share = (time - last.time) / (next->time - last.time);
    for (std::size_t joint = 0; joint < angles.size(); ++joint) {
      angles[joint] += share * (next->angles[joint] - angles[joint]);
    }
    return angles;
  }

 private:
  static constexpr double kSoon = 0.02;  // seconds in which to reach a goal that is overdue
  std::deque<Point> points;
};

}  // namespace robot_dancer
