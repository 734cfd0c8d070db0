import json, os
T = dict(pop=10, racers=4, patience=1500, div=0.5, race=0.6, steer=1.0, temp=0.08, tasks=4, sigma=0.4, fine=3.0, jox=0.0, period=0.1, a0=1.0, a1=1.0, a2=1.0, limit=0.2,
  lheat=0.1, lwork=100_000, lcost=1.0, wander=0.2, memory=0.95, relief=2.0, walk=0.5)
