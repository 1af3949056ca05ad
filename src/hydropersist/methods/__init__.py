"""The mathematics: arrays in, named results out. No files, plots or printing.

| subject | modules |
|---|---|
| what every method accepts | `arrays`, `arguments` |
| duration curves | `quantiles`, `duration` |
| frequency curves | `frequency`, `flood_fits`, `pearson3_likelihood`, `frequency_curve`, `low_flow` |
| waits, runs and risk | `persistence/`, `runs/` |
| a record's memory | `correlation`, `hurst`, `hurst_significance`, `box_cox`, `memory/`, `trend` |
| the scaling of floods | `box_counting`, `plotting_positions`, `stepwise` |
| simulated series | `synthetic`, `mixed_noise` |
"""
