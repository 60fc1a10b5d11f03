from simulation import compiled

__path__[:0] = compiled.find()
