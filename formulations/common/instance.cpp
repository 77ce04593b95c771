#include "bough/formulations/common/instance.hpp"

#include "bough/solver/support/error.hpp"

namespace bough {

std::unique_ptr<Formulation> formulate(const Instance& instance, Form form, int size) {
  try {
    return instance.problem->formulate(form, size);
  } catch (const InputError& fault) {
    throw InputError(instance.file + ": " + fault.what());
  }
}

Verdict check_schedule(const Instance& instance, const Json& schedule, const std::string& source) {
  if (schedule.is_null()) {
    throw InputError(source + ": there is no schedule; give the result of a run that found one");
  }
  Document document(schedule, source);
  Verdict verdict = instance.problem->check(document.root());
  document.finish();
  return verdict;
}

}  // namespace bough
