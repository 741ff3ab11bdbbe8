#!/usr/bin/env bash
# A Slurm job that saves its best result before its time is up, and requeues itself to go on.
#
#   sbatch contrib/fulmar.slurm CASE.prm [options]
#
# FULMAR names the program, if it is not on the PATH. SLURM_MPI_TYPE names srun's plugin for your
# MPI, if that is not pmix; `srun --mpi=list` shows the choices.

#SBATCH --job-name=fulmar
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=16
#SBATCH --cpus-per-task=1
#SBATCH --mem=0
#SBATCH --time=02:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

set -euo pipefail

# Load the modules that Fulmar was built with here.

# A level that outlasts the job would requeue it without end.
readonly most_restarts=20

is_out_of_time=false
trap 'is_out_of_time=true; scancel --signal=USR1 "$SLURM_JOB_ID"' USR1

# Since Slurm 22.05, srun does not take the job's cores a task by itself.
readonly cores=${SLURM_CPUS_PER_TASK:-1}
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$cores" \
  "${FULMAR:-fulmar}" "$@" --resume --threads "$cores" &
readonly step=$!

# The signal ends the first wait. The second gives the step's own status.
status=0
wait "$step" || true
wait "$step" || status=$?

# The signal kills a program that is still starting, which has then changed no file.
readonly killed=$((128 + $(kill -l USR1)))
if $is_out_of_time && ((status == 3 || status == killed)) &&
  ((${SLURM_RESTART_COUNT:-0} < most_restarts)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
