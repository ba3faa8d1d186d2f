// Check a URDF or SDF file with libsdformat, and print it as SDF.
#include <iostream>
#include <sdf/sdf.hh>

int main(int, char **arguments) {
  sdf::Root root;
  const sdf::Errors errors = root.Load(arguments[1]);
  for (const auto &error : errors) std::cerr << error.Message() << "\n";
  if (errors.empty()) std::cout << root.Element()->ToString("");
  return !errors.empty();
}
