#!/usr/bin/env bash
# A Slurm job that saves its best result before its time is up, and goes on when it is submitted again.
#
#   sbatch contrib/fulmar.slurm CASE.prm [options]
#
# FULMAR names the program, if it is not on the PATH.

#SBATCH --job-name=fulmar
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=16
#SBATCH --cpus-per-task=1
#SBATCH --mem=0
#SBATCH --time=02:00:00
#SBATCH --signal=USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

set -euo pipefail

# Load the modules that Fulmar was built with here.

exec srun "${FULMAR:-fulmar}" "$@" --resume --threads "${SLURM_CPUS_PER_TASK:-1}"
