#pragma once

// Compiles a function's loops for wide vectors as well, to be chosen at run time. The results are
// the same bit for bit, since nothing is fused or reordered.
#if defined(__x86_64__) && defined(__linux__) && defined(__clang__)
#define CULLCHECK_VECTORISED __attribute__((target_clones("avx512bw", "avx2", "default")))
#elif defined(__x86_64__) && defined(__linux__)
#define CULLCHECK_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define CULLCHECK_VECTORISED
#endif
