// A carrier stands between the runtime's plain values and a C type that JavaScript cannot hold.
//
// It is made before the call from the argument's position, passes `get()`, and stores any result
// in `finish()`. These are the carriers that several libraries share.
#pragma once

#include <cstdio>

#include "calls/call.h"
#include "loading/instance.h"

namespace bridge {

class Carrier {
 public:
  Carrier(Call& call, size_t position) : call_(call), position_(position) {}
  Carrier(const Carrier&) = delete;
  void finish() {}

 protected:
  Value& value() const { return call_.args[position_]; }
  void setText(std::string_view text) const;
  [[noreturn]] void refuse(const std::string& wanted) const;

  // From the library itself, which has its own copy of GMP and the like.
  template <typename Signature>
  Signature* symbol(const char* name) const {
    if (call_.library.instanced) {
      return static_cast<Instance*>(call_.args[0].pointer)->symbol<Signature>(name);
    }
    return reinterpret_cast<Signature*>(requireSymbol(call_.library.state.module, name));
  }

  Call& call_;
  size_t position_;
};

// A small struct that C takes by address.
struct Addressed : Carrier {
  using Carrier::Carrier;
  void* get() { return &value(); }
};

// mpz_t and mpq_t, or arrays of them, as decimal text such as "-7" or "1/3".
class BigNumbers : public Carrier {
 public:
  BigNumbers(Call& call, size_t position, bool rational);
  ~BigNumbers();
  void* get() { return integers_.data(); }
  void finish();

 private:
  // As GMP lays it out. A rational is two of them.
  struct Integer {
    int allocated;
    int size;
    void* limbs;
  };

  std::string textOf(Integer& integer) const;

  bool rational_;
  std::vector<Integer> integers_;
};

struct BigIntegers : BigNumbers {
  BigIntegers(Call& call, size_t position) : BigNumbers(call, position, false) {}
};

struct BigRationals : BigNumbers {
  BigRationals(Call& call, size_t position) : BigNumbers(call, position, true) {}
};

// A FILE*: for reading, a path; for writing, the text that was written.
class Stream : public Carrier {
 public:
  Stream(Call& call, size_t position);
  ~Stream() { std::fclose(file_); }
  void* get() { return file_; }
  void finish();

 private:
  std::FILE* file_;
};

// A parser's message, which becomes an error.
class ParserMessage : public Carrier {
 public:
  using Carrier::Carrier;
  void* get() { return &message_; }
  void finish();

 private:
  const char* message_ = nullptr;
};

}  // namespace bridge
