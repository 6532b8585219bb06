"""One function for each question that the commands ask. They return data, and print nothing."""
