"""What kernels run on: compiling, vector helpers, the work meter, memory and progress."""
