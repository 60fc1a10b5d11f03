"""What a worker does with a run: it joins the record, the field and the screens, which know nothing of it."""
