"""`check`: is the formula right, and did the accuracy get worse?"""
