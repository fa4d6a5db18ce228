"""The dense systems that the sparse steps leave, solved modulo random primes."""
