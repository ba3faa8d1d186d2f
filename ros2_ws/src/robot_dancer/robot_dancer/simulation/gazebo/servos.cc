// A Gazebo system that makes a model's joints follow timed plans, with its motors' own torque.
//
// Gazebo's JointTrajectoryController applies forces, which shake a link as light as a foot unless
// the model is falsified. A commanded speed is solved together with the contacts instead, within
// the joint's effort limit.
#include <gz/msgs/joint_trajectory.pb.h>

#include <chrono>
#include <cmath>
#include <gz/plugin/Register.hh>
#include <gz/sim/Events.hh>
#include <gz/sim/Joint.hh>
#include <gz/sim/Model.hh>
#include <gz/sim/System.hh>
#include <gz/sim/Util.hh>
#include <gz/transport/Node.hh>
#include <mutex>
#include <utility>

#include "link.hh"
#include "plan.hh"

namespace robot_dancer {

namespace sim = gz::sim;

constexpr double kLag = 0.015;          // seconds; gazebo_relay's default latency makes up for it
constexpr double kReportPeriod = 0.01;  // seconds between states
constexpr double kRounding = 1e-6;      // seconds
constexpr int kPausedWait = 5;          // milliseconds; a paused server would otherwise spin

double Seconds(std::chrono::steady_clock::duration duration) {
  return std::chrono::duration<double>(duration).count();
}

template <typename Stamp>
double Seconds(const Stamp &stamp) {
  return stamp.sec() + 1e-9 * stamp.nsec();
}

double First(const std::optional<std::vector<double>> &values, double otherwise) {
  return values && !values->empty() ? values->front() : otherwise;
}

struct Servo {
  std::string name;
  sim::Joint joint;
  double stand, lower, upper;  // radians
};

class Servos : public sim::System,
               public sim::ISystemConfigure,
               public sim::ISystemPreUpdate,
               public sim::ISystemReset {
 public:
  void Configure(const sim::Entity &entity, const std::shared_ptr<const sdf::Element> &config,
                 sim::EntityComponentManager &world, sim::EventManager &manager) override {
    model = entity;
    events = &manager;
    for (auto each = config->FindElement("servo"); each; each = each->GetNextElement("servo")) {
      const auto name = each->Get<std::string>("joint");
      servos.push_back({name, sim::Joint(sim::Model(model).JointByName(world, name)),
                        each->Get<double>("stand"), each->Get<double>("lower"),
                        each->Get<double>("upper")});
    }
    node.Subscribe(config->Get<std::string>("topic"), &Servos::OnTrajectory, this);
  }

  void Reset(const sim::UpdateInfo &, sim::EntityComponentManager &) override {
    ++resets;
    isPlaced = false;
  }

  // The world is as the last step left it, and `info` describes the step that is about to be made.
  void PreUpdate(const sim::UpdateInfo &info, sim::EntityComponentManager &world) override {
    const double step = info.paused ? 0 : std::max(0.0, Seconds(info.dt));
    const double simTime = Seconds(info.simTime) - step;
    if (!isPlaced) {
      Place(world);
    } else if (link.Exists()) {
      Report(simTime, info.paused, world);
      TakeOrders(info.paused);
    }
    TakeTrajectory(simTime);
    Drive(world);
    elapsed += step;
  }

 private:
  void Place(sim::EntityComponentManager &world) {
    Point standing{elapsed, {}};
    for (Servo &servo : servos) {
      servo.joint.EnablePositionCheck(world);
      servo.joint.EnableVelocityCheck(world);
      servo.joint.EnableTransmittedWrenchCheck(world);
      servo.joint.ResetPosition(world, {servo.stand});
      servo.joint.ResetVelocity(world, {0});
      standing.angles.push_back(servo.stand);
    }
    plan.Hold(std::move(standing));
    placedAt = elapsed;
    isPlaced = true;
  }

  // Until a step has been made, the world still gives the angles from before `Place`.
  double Angle(const Servo &servo, const sim::EntityComponentManager &world) const {
    return elapsed > placedAt ? First(servo.joint.Position(world), servo.stand) : servo.stand;
  }

  static double Torque(const Servo &servo, const sim::EntityComponentManager &world) {
    const auto wrenches = servo.joint.TransmittedWrench(world);
    if (!wrenches || wrenches->empty()) return 0;
    const auto &torque = wrenches->front().torque();
    return servo.joint.Axis(world)->front().Xyz().Dot({torque.x(), torque.y(), torque.z()});
  }

  void Report(double simTime, bool paused, const sim::EntityComponentManager &world) {
    if (paused == wasPaused && elapsed < reportedAt + kReportPeriod - kRounding) return;
    wasPaused = paused;
    reportedAt = elapsed;
    const auto pose = sim::worldPose(model, world);
    std::vector<double> state{resets,         double(paused), elapsed,        simTime,
                              pose.X(),       pose.Y(),       pose.Z(),       pose.Rot().W(),
                              pose.Rot().X(), pose.Rot().Y(), pose.Rot().Z()};
    for (const Servo &servo : servos) state.push_back(Angle(servo, world));
    for (const Servo &servo : servos) state.push_back(First(servo.joint.Velocity(world), 0));
    for (const Servo &servo : servos) state.push_back(Torque(servo, world));
    link.Send(state);
  }

  // This holds the simulation back until the show lets it go on.
  void TakeOrders(bool paused) {
    for (int wait = paused ? kPausedWait : 0;; wait = 0) {
      const bool mustWait = !paused && elapsed > limit - kRounding;
      auto order = link.Receive(servos.size(), mustWait ? -1 : wait);
      if (link.IsLost()) return events->Emit<sim::events::Stop>();
      if (!order && !mustWait) return;
      if (!order) continue;
      limit = order->limit;
      if (order->resets == resets) plan.Splice(std::move(order->points), elapsed);
    }
  }

  void OnTrajectory(const gz::msgs::JointTrajectory &message) {
    const std::lock_guard<std::mutex> lock(mutex);
    trajectory = message;
  }

  // A zero stamp means now, and a joint that is left out stays as it is.
  void TakeTrajectory(double simTime) {
    std::unique_lock<std::mutex> lock(mutex);
    const auto message = std::exchange(trajectory, std::nullopt);
    lock.unlock();
    if (!message) return;
    const double stamp = Seconds(message->header().stamp());
    const double start = elapsed + (stamp > 0 ? stamp - simTime : 0);
    std::vector<Point> points;
    for (const auto &given : message->points()) {
      Point point{start + Seconds(given.time_from_start()), plan.At(elapsed)};
      for (int at = 0; at < std::min(message->joint_names_size(), given.positions_size()); ++at) {
        for (std::size_t joint = 0; joint < servos.size(); ++joint) {
          if (servos[joint].name == message->joint_names(at) &&
              std::isfinite(given.positions(at))) {
            point.angles[joint] = given.positions(at);
          }
        }
      }
      points.push_back(std::move(point));
    }
    plan.Splice(std::move(points), elapsed);
  }

  void Drive(sim::EntityComponentManager &world) {
    plan.ForgetBefore(elapsed);
    const auto targets = plan.At(elapsed);
    for (std::size_t joint = 0; joint < servos.size(); ++joint) {
      Servo &servo = servos[joint];
      const double target = std::clamp(targets[joint], servo.lower, servo.upper);
      servo.joint.SetVelocity(world, {(target - Angle(servo, world)) / kLag});
    }
  }

  sim::Entity model = sim::kNullEntity;
  sim::EventManager *events = nullptr;
  std::vector<Servo> servos;
  Plan plan;
  Link link;
  // `elapsed` is Gazebo's time, but for Reset, which does not put it back. The others count alike.
  double elapsed = 0, limit = 0, placedAt = 0, reportedAt = -1;
  double resets = 0;
  bool isPlaced = false, wasPaused = false;
  std::mutex mutex;
  std::optional<gz::msgs::JointTrajectory> trajectory;
  gz::transport::Node node;  // last, so that its callback ends before the rest is destroyed
};

}  // namespace robot_dancer

GZ_ADD_PLUGIN(robot_dancer::Servos, gz::sim::System, gz::sim::ISystemConfigure,
              gz::sim::ISystemPreUpdate, gz::sim::ISystemReset)
