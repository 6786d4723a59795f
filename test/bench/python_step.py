"""Prints the median time of a step in ms, after as many steps again to warm up."""

import sys
import time

import numpy as np
import selvage

steps = int(sys.argv[1])
cloth = selvage.LearnedCloth.load("model.safetensors")
motion = np.fromfile("poses.f8").reshape(-1, len(cloth.grasps), 7)
times = []
for frame in range(2 * steps):
    started = time.perf_counter()
    cloth.step(motion[frame % len(motion)])
    times.append(time.perf_counter() - started)
print(1000 * np.median(times[steps:]))
