#!/bin/sh
# One shard of `vitrine render` for each task of a Slurm job array:
#
#   sbatch --array=0-15 render.sbatch model.glb --turntable --frames 600 -o 'frames/{frame}.png'
#   sbatch --array=0-15 --input=list.txt render.sbatch - -o 'thumbs/{name}.png'
#
# Submit the same line again to finish what is missing. To run only some tasks, say how many shards there are:
#
#   SHARDS=16 sbatch --array=3,7 render.sbatch ...
#
#SBATCH --job-name=vitrine
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu
: "${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=0-N}"
if [ -z "${SHARDS:-}" ] && [ "$SLURM_ARRAY_TASK_COUNT" -ne $((SLURM_ARRAY_TASK_MAX + 1)) ]; then
    echo "render.sbatch: the array leaves out tasks, so set SHARDS to the number of shards" >&2
    exit 2
fi
exec "${VITRINE:-vitrine}" render --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" --skip-existing "$@"
