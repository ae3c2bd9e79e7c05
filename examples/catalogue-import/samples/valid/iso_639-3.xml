<?xml version="1.0" encoding="UTF-8"?>
<iso_639_3_entries>
  <iso_639_3_entry id="mri" part1_code="mi" part2_code="mao" status="Active" scope="I" type="L"
    reference_name="Maori" name="Maori" common_name="Māori" />
  <iso_639_3_entry id="nob" part1_code="nb" status="Active" scope="I" type="L"
    reference_name="Norwegian Bokmål" inverted_name="Bokmål, Norwegian" name="Bokmål, Norwegian" />
  <iso_639_3_entry id="ara" part1_code="ar" status="Active" scope="M" type="L"
    reference_name="Arabic" name="Arabic" />
  <iso_639_3_entry id="vol" part1_code="vo" status="Active" scope="I" type="C"
    reference_name="Volapük" name="Volapük" />
</iso_639_3_entries>
