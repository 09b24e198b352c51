"""`search`: where is the target worst?"""
