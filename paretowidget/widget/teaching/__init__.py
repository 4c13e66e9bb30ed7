"""What a class uses: exercises, their marking, and small problems to start from."""
