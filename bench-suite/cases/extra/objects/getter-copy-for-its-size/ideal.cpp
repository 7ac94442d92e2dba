#include <string>
struct User {
  std::string name_;
  std::string name() const { return name_; }
};

unsigned long width(const User &user) { return user.name_.size() + 2; }
