// The list of families. A new one is a folder and a line here.
#include "bough/formulations/blend/family.hpp"
#include "bough/formulations/crude/family.hpp"
#include "bough/formulations/energy/family.hpp"
#include "bough/formulations/family.hpp"
#include "bough/formulations/lube/family.hpp"
#include "bough/formulations/pipeline/family.hpp"
#include "bough/formulations/shipping/family.hpp"
#include "bough/formulations/stn/family.hpp"

namespace bough {

const std::vector<Family>& families() {
  static const std::vector<Family> list{
      stn::family(),   energy::family(), blend::family(),    pipeline::family(),
      crude::family(), lube::family(),   shipping::family(),
  };
  return list;
}

}  // namespace bough
