<table-row number-rows-repeated='2'><table-cell date-value='2000-01-01'/><table-cell number-columns-repeated='2' value='1.5'/><table-cell><annotation/><p>a<s/>b</p></table-cell></table-row>
