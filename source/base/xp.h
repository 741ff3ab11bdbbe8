#pragma once
#include <cstdlib>
#include <string>
#define xp(name, usual)                                                                            \
  (                                                                                                \
      []                                                                                           \
      {                                                                                            \
        static const double v =                                                                    \
            std::getenv("XP_" name) ? std::atof(std::getenv("XP_" name)) : double(usual);          \
        return v;                                                                                  \
      }())
