// The getter returns a copy of the string, and the caller asks only for its size.
#include <string>
struct User {
  std::string name_;
  std::string name() const { return name_; }
};

unsigned long width(const User &user) { return user.name().size() + 2; }
