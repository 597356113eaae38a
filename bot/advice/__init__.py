"""What a home has to say: a place's status and a journey's plan."""
