// Runs a design under cocotb. The design is loaded from the working folder, so this program is compiled only once.
#include <dlfcn.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <memory>
#include <new>

#include "design.h"
#include "verilated_vpi.h"
#include "watches.h"

extern "C" void vlog_startup_routines_bootstrap();

namespace {

using Vpi = VerilatedVpi;
constexpr uint64_t NEVER = ~uint64_t{0};

[[noreturn]] void refuse(const char* why) {
    std::fprintf(stderr, "cannot load the design: %s\n", why);
    std::_Exit(1);
}

std::unique_ptr<Design> load_design() {
    int seed = 0;
    if (!(std::ifstream{"seed.txt"} >> seed)) refuse("seed.txt is missing");
    Verilated::defaultContextp()->threads(1);
    Verilated::traceEverOn(true);
    Verilated::randReset(2);
    Verilated::randSeed(seed);

    void* library = dlopen("./design.so", RTLD_NOW);
    void* make = library ? dlsym(library, "make_design") : nullptr;
    if (!make) refuse(dlerror());
    return std::unique_ptr<Design>{reinterpret_cast<decltype(&make_design)>(make)("")};
}

void tell_changes() {
    while (Vpi::callValueCbs()) {}
}

// Looking for changes costs as much as a small design's clock, and between evaluations only a write can make one.
void tell_writes() {
    if (Vpi::evalNeeded()) tell_changes();
}

// One time step, in the order of IEEE 1800 §4.4.
void settle(Design& design) {
    do {
        do {
            design.eval_step();
            Vpi::clearEvalNeeded();
            Vpi::doInertialPuts();
            tell_changes();
        } while (Vpi::evalNeeded());
        Vpi::callCbs(cbReadWriteSynch);
        Vpi::doInertialPuts();
        tell_writes();
    } while (Vpi::evalNeeded());
    design.eval_end_step();
    Vpi::callCbs(cbReadOnlySynch);
}

// Returns false if nothing will ever happen again.
bool advance(Design& design, VerilatedContext& context) {
    const uint64_t timer = Vpi::cbNextDeadline();
    const uint64_t next = std::min(timer, design.eventsPending() ? design.nextTimeSlot() : NEVER);
    if (next == NEVER) return false;
    context.time(next);
    if (Vpi::callCbs(cbNextSimTime) || next == timer) {
        tell_writes();
        Vpi::callTimedCbs();
        tell_writes();
    }
    return true;
}

// The time steps in which Python has no part. Returns true if it stopped in the middle of one that it has.
bool run_unwatched(Design& design, VerilatedContext& context) {
    // A callback that has just been asked for may be for the very next step.
    if (watches.take_news()) return false;
    const uint64_t timer = Vpi::cbNextDeadline();
    watches.changed();
    for (uint64_t next; !context.gotFinish() && design.eventsPending() && (next = design.nextTimeSlot()) < timer;) {
        context.time(next);
        design.eval_step();
        if (watches.changed()) return true;
        design.eval_end_step();
    }
    return false;
}

void end_simulation(void* = nullptr) {
    Vpi::callCbs(cbEndOfSimulation);
    Verilated::runFlushCallbacks();
    VerilatedCov::write();
}

}  // namespace

double sc_time_stamp() { return 0; }

// Verilator 5.052 leaves a register that has an initial value unset until the first evaluation, and aborts if Python
// watches it meanwhile with stray upper bits. The design's state is allocated through this, so it starts as zeros.
void* operator new(std::size_t size, std::align_val_t alignment) {
    void* memory = nullptr;
    if (posix_memalign(&memory, static_cast<std::size_t>(alignment), size)) throw std::bad_alloc{};
    return std::memset(memory, 0, size);
}

int main(int argc, char** argv) {
    Verilated::commandArgs(argc, argv);
    Verilated::fatalOnVpiError(false);
    // Python starts before the design is read, so that it can wait there and fork for each test (warm.py).
    vlog_startup_routines_bootstrap();
    const auto design = load_design();
    VerilatedContext& context = *Verilated::defaultContextp();

    Verilated::addExitCb(end_simulation, nullptr);
    Vpi::callCbs(cbStartOfSimulation);
    tell_changes();
    while (!context.gotFinish()) {
        settle(*design);
        if (!run_unwatched(*design, context) && !advance(*design, context)) break;
    }
    design->final();
    end_simulation();
    return context.errorCount() > 0;
}
