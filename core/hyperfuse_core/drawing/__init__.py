"""Pictures of frames and of the experiment. These need the plot extra."""
