// The addon's exports. src/low-level/addon.ts declares and explains them.
#include "calls/arguments.h"
#include "calls/functions.h"
#include "generated/libraries.h"
#include "jobs/confinement.h"
#include "jobs/scheduler.h"
#include "jobs/script-line.h"
#include "jobs/watchdog.h"
#include "solvers/z3/adapter.h"

namespace bridge {
namespace {

using Info = const Napi::CallbackInfo&;

const Library& libraryNamed(Napi::Value name) {
  for (const Library* library : kLibraries) {
    if (name.As<Napi::String>().Utf8Value() == library->name) return *library;
  }
  throw Failure::range("unknown library");
}

double number(Napi::Value value) { return value.As<Napi::Number>().DoubleValue(); }

template <typename Visit>
void forEachLive(Environment& environment, Info info, Visit visit) {
  const auto handles = info[0].As<Napi::Float64Array>();
  const size_t count = std::min<size_t>(number(info[1]), handles.ElementLength());
  for (double handle : std::span(handles.Data(), count)) {
    if (Slot* slot = environment.objects.table.find(handle)) visit(*slot);
  }
}

std::shared_ptr<Job> takeRecording(Environment& environment, Napi::Value timeout) {
  auto job = std::exchange(environment.recording, nullptr);
  if (!job || !job->owner) throw Failure::type("no job was recorded");
  const std::chrono::duration<double, std::milli> limit(number(timeout));
  if (limit < std::chrono::hours(24 * 365)) {
    job->timeout = std::chrono::duration_cast<Clock::duration>(limit);
  }
  return job;
}

class Exports {
 public:
  Exports(Environment& environment, Napi::Object target)
      : environment_(environment), target_(target) {}

  template <typename Body>
  void define(const char* name, Body body) {
    auto guarded = [&environment = environment_, body](Info info) -> Napi::Value {
      try {
        environment.refuseReentry();
        if constexpr (std::is_void_v<decltype(body(environment, info))>) {
          body(environment, info);
          return {};
        } else {
          return Napi::Value::From(info.Env(), body(environment, info));
        }
      } catch (...) {
        environment.throwCurrentException();
        return {};
      }
    };
    target_.Set(name, Napi::Function::New(target_.Env(), guarded, name));
  }

 private:
  Environment& environment_;
  Napi::Object target_;
};

void defineLoading(Exports& exports) {
  exports.define("configure", [](Environment& self, Info info) {
    self.isMainThread = info[0].ToBoolean();
    self.createError = Napi::Persistent(info[1].As<Napi::Function>());
    self.warn = Napi::Persistent(info[2].As<Napi::Function>());
    self.resumeSoon = Napi::Persistent(info[3].As<Napi::Function>());
  });
  exports.define("resume", [](Environment& self, Info) { self.resume(); });
  exports.define("open", [](Environment&, Info info) {
    const Library& library = libraryNamed(info[0]);
    openLibrary(library, info[1].As<Napi::String>());
    stopJobsAtExit();
    return library.state.path;
  });
  exports.define("functions", [](Environment& self, Info info) {
    return createFunctions(self, libraryNamed(info[0]), static_cast<Mode>(number(info[1])));
  });
}

void defineLifetimes(Exports& exports) {
  exports.define("hold", [](Environment& self, Info info) {
    forEachLive(self, info, [](Slot& slot) { slot.held++; });
  });
  exports.define("unhold", [](Environment& self, Info info) {
    forEachLive(self, info, [&](Slot& slot) { self.objects.unhold(slot); });
  });
  exports.define("discard", [](Environment& self, Info info) {
    Slot* slot = self.objects.table.find(number(info[0]));
    if (slot) self.objects.discard(*slot, info[1].ToBoolean());
  });
  exports.define("share", [](Environment& self, Info info) {
    Slot* slot = self.objects.table.find(number(info[0]));
    if (slot) self.objects.countReturn(*slot, Receiver::LowLevel);
  });
  exports.define("releaseTemporaries",
                 [](Environment& self, Info) { self.objects.releaseTemporaries(); });
  exports.define("liveHandles", [](Environment& self, Info) { return self.objects.liveHandles(); });
  exports.define("reportMemory", [](Environment& self, Info info) {
    const auto bytes = static_cast<int64_t>(number(info[0]));
    Napi::MemoryManagement::AdjustExternalMemory(self.env,
                                                 bytes - std::exchange(self.reportedMemory, bytes));
  });
  exports.define("stepsTaken", [](Environment& self, Info info) {
    return z3::stepsTaken(readContext(self, info[0]).context);
  });
  exports.define("definitions", [](Environment& self, Info info) {
    return readContext(self, info[0]).definitions;
  });
}

// Closing a scope whose context was deleted inside it has nothing left to do.
template <typename Use>
void withScopes(Environment& self, Info info, Use use) {
  if (Slot* context = self.objects.table.find(number(info[0]))) use(context->owner->scopes);
}

void defineScopes(Exports& exports) {
  exports.define("openScope",
                 [](Environment& self, Info info) { readContext(self, info[0]).scopes.open(); });
  exports.define("suspendScope", [](Environment& self, Info info) {
    withScopes(self, info, [](Scopes& scopes) { scopes.wait(); });
  });
  exports.define("closeScope", [](Environment& self, Info info) {
    withScopes(self, info, [&](Scopes& scopes) {
      const auto kept = info[2].As<Napi::Float64Array>();
      self.objects.endReturns(
          scopes.close(info[1].ToBoolean(), std::span(kept.Data(), kept.ElementLength())));
    });
  });
}

void defineJobs(Exports& exports) {
  exports.define("isBusy",
                 [](Environment& self, Info info) { return readContext(self, info[0]).busy(); });
  exports.define("beginJob", [](Environment& self, Info info) {
    Owner* owner = info[0].IsNull() ? nullptr : &readContext(self, info[0]);
    self.recording = std::make_shared<Job>();
    self.recording->owner = owner;
    self.recordingCondition = {};
  });
  exports.define("followUp", [](Environment& self, Info info) {
    self.recordingCondition = {Condition::Finally, 0};
    if (info[0].IsUndefined()) return;
    self.recordingCondition = {Condition::IfAnswer, info[0].As<Napi::Number>().Int32Value()};
  });
  exports.define("dropJob", [](Environment& self, Info) {
    if (auto job = std::exchange(self.recording, nullptr)) dismiss(self, *job);
  });
  exports.define("startJob", [](Environment& self, Info info) {
    auto callback = Napi::Persistent(info[1].As<Napi::Function>());
    return startJob(
        self, {takeRecording(self, info[0]), Mode::Recording, 0, nullptr, std::move(callback)});
  });
  exports.define("runJob", [](Environment& self, Info info) {
    if (self.recording && self.recording->owner) requireIdle(*self.recording->owner, "check");
    const bool largeStack = info[1].ToBoolean();
    return Napi::Value(self.env,
                       runJob(self, takeRecording(self, info[0]), Mode::Recording, largeStack));
  });
  exports.define("cancelJob", [](Environment& self, Info info) {
    for (auto& [job, completion] : self.completions) {
      if (completion.id != number(info[0])) continue;
      job->requestStop(Stop::Cancel);
      if (info[1].ToBoolean() && std::exchange(completion.awaited, false)) self.countAwaited(-1);
    }
  });
  exports.define("stopAllJobs", [](Environment&, Info) { stopAllJobs(); });
  exports.define("executingJobs", [](Environment&, Info) { return executingJobs(); });
}

void defineScriptLine(Exports& exports) {
  exports.define("joinLine", [](Environment& self, Info info) {
    return static_cast<double>(joinLine(&self, info[0].ToBoolean()));
  });
  exports.define("hasTurn", [](Environment&, Info info) {
    return hasTurn(static_cast<uint64_t>(number(info[0])));
  });
  exports.define("leaveLine", [](Environment&, Info info) {
    leaveLine(static_cast<uint64_t>(number(info[0])));
  });
}

void defineConfinement(Exports& exports) {
  exports.define("guardProcess", [](Environment&, Info info) {
    guardProcess(static_cast<uint64_t>(number(info[0])));
  });
  exports.define("forbidFiles", [](Environment&, Info info) { forbidFiles(info[0].ToBoolean()); });
}

Napi::Object initialize(Napi::Env env, Napi::Object target) {
  keepAddonLoaded();
  Exports exports(Environment::create(env), target);
  defineLoading(exports);
  defineLifetimes(exports);
  defineScopes(exports);
  defineJobs(exports);
  defineScriptLine(exports);
  defineConfinement(exports);
  return target;
}

}  // namespace
}  // namespace bridge

using bridge::initialize;
NODE_API_MODULE(z3_native, initialize)
