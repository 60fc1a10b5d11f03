import sys

from simulation.loading import compiled
from simulation.loading.moved import MovedModules

__path__[:0] = compiled.find()
sys.meta_path.insert(0, MovedModules())
