import json
import os

T = dict(
    pop=8,
    racers=4,
    patience=4000,
    div=0.5,
    race=0.6, period=0.1, a0=1.0, a1=1.0, a2=1.0,
    limit=0.0,
    lheat=0.1,
    lwork=100_000,
    lcost=1.0,
    steer=1.0,
    tabu=0.5,
    anneal=0.4,
    seed=0.1,
    cross=0.3,
    temp=1.0,
    tasks=4,
    sigma=0.4,
    win=0.0,
    fine=1.0,
    jox=0.0,
)
T.update(json.loads(os.environ.get("TUNE", "{}")))
