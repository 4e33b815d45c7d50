// The kernels keep partial sums on the stack and write each before they read it.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
