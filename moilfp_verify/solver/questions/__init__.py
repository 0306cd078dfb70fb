"""A question asks for goals, and says when it is answered. question.py has their common form."""
