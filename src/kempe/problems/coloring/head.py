"""HEAD (Moalic and Gondran, Variations on memetic algorithms for graph coloring problems)."""
import os, sys
import numpy as np

from kempe.distances.partitions import new_overlaps, partition_distance
from kempe.methods import Head, TabuCol
from kempe.problems.coloring.goal import Goal
from kempe.problems.coloring.gpx import gpx
from kempe.problems.coloring.tabu.search import TabuSearch
from kempe.search.work import Work
E=lambda k,d: float(os.environ.get(k,d))

def head(goal: Goal, params: Head, rng: np.random.Generator) -> Work:
    people = None
    steps = params.child_steps or E('L0',1000)
    gen=0
    for level in goal.levels():
        n,k=level.graph.size,level.k
        searches=[TabuSearch(level,rng,TabuCol()) for _ in range(2)]
        sc=new_overlaps(n,k)
        rand=lambda: rng.integers(k,size=n,dtype=np.int32)
        def breed(s,a,b):
            s.start(gpx(a,b,k,s.state.stream))
            yield from s.run(int(steps))
        if people is None or E('FRESH',0): p=[rand(),rand()]; old=rand()
        else: p=[level.opening(x) for x in people[:2]]; old=level.opening(people[2])
        new=old; newc=1e18
        while level.open:
            yield [breed(searches[0],p[0],p[1]),breed(searches[1],p[1],p[0])]
            p=[s.best.colors.copy() for s in searches]; c=[int(s.best.cost[0]) for s in searches]
            gen+=1
            if min(c)<newc: newc=min(c); new=p[int(np.argmin(c))]
            d=partition_distance(p[0],p[1],n,sc)
            if E('V',0) and gen%E('V',0)==0: print(gen,k,c,d,int(steps),goal.budget.taken//10**6,file=sys.stderr)
            if gen%params.cycle==0:
                p[int(rng.integers(2))]=old; old=new; newc=1e18
            if E('D',0):
                steps*=np.exp(E('G',.1)*(E('D',0)-d/n))
                steps=max(100,min(steps,E('MX',1000)*n))
            elif d<=n*.01:
                p=[rand(),rand()]; old=new=rand(); newc=1e18
                if not params.child_steps: steps*=2
            people=[*p,old]
