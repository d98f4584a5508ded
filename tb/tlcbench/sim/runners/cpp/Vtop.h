// cocotb's main program wants a class Vtop. This one stands for any design, which it loads from the working folder,
// so the program is compiled once.
#pragma once

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>

#include "design.h"

extern "C" void vlog_startup_routines_bootstrap();

class Vtop {
    std::unique_ptr<Design> design;

public:
    explicit Vtop(const char* name) {
        // Python starts before the design is read, so that it can wait there and fork for each test (warm.py).
        Verilated::fatalOnVpiError(false);
        vlog_startup_routines_bootstrap();

        int seed = 0;
        if (!(std::ifstream{"seed.txt"} >> seed)) stop("seed.txt is missing");
        Verilated::defaultContextp()->threads(1);
        Verilated::randReset(2);
        Verilated::randSeed(seed);

        void* library = dlopen("./design.so", RTLD_NOW);
        void* make = library ? dlsym(library, "make_design") : nullptr;
        if (!make) stop(dlerror());
        design.reset(reinterpret_cast<decltype(&make_design)>(make)(name));
    }
    void eval_step() { design->eval_step(); }
    void eval_end_step() { design->eval_end_step(); }
    bool eventsPending() { return design->eventsPending(); }
    uint64_t nextTimeSlot() { return design->nextTimeSlot(); }
    void final() { design->final(); }

private:
    [[noreturn]] static void stop(const char* why) {
        std::fprintf(stderr, "cannot load the design: %s\n", why);
        std::_Exit(1);
    }
};

// The main program would start Python a second time.
extern "C" inline void already_started() {}
#define vlog_startup_routines_bootstrap already_started
