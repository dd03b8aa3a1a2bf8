# Joins the C++ blocks of the Markdown file `input` into the program `output`. The first block
# stands at file scope, and the others make up main.

file(READ ${input} text)
set(program "")
set(separator "int main() {\n")
while(text MATCHES "```cpp\n([^`]*)```(.*)")
    string(APPEND program "${CMAKE_MATCH_1}${separator}")
    set(text "${CMAKE_MATCH_2}")
    set(separator "\n")
endwhile()
file(WRITE ${output} "${program}}\n")
